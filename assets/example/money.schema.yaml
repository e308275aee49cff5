$schema: https://json-schema.org/draft/2020-12/schema
title: Amount of money
description: In euros, to the cent.
type: number
multipleOf: 0.01
readOnly: true
