format: schemascope-course
version: 1
title: Dialects and beyond
lessons:
  - name: 01-ref-siblings
    title: "`$ref` and its siblings"
    text: >-
      Up to draft-07, `$ref` replaces the whole object it is in, so the `maxLength` beside it has no
      effect. From 2019-09 both apply.
    try: 'Shorten the code to "AB" and every draft agrees.'
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-07/schema#",
          "properties": {
            "code": {
              "$ref": "#/definitions/text",
              "maxLength": 3
            }
          },
          "definitions": {
            "text": { "type": "string" }
          }
        }
      instance.json: |
        {
          "code": "ABCDEF"
        }
    claims:
      - valid: [draft-04, draft-06, draft-07]
        invalid: [2019-09, 2020-12]
      - edit:
          file: instance.json
          from: 'ABCDEF'
          to: 'AB'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]

  - name: 02-exclusive-maximum
    title: "`exclusiveMaximum`: flag or number"
    text: >-
      In draft-04 and OpenAPI 3.0, `exclusiveMaximum` is a boolean that changes the `maximum` beside
      it. From draft-06 it is a limit of its own, and a boolean is an error.
    try: "Change `true` to `100`, and the dialects swap sides."
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-04/schema#",
          "maximum": 100,
          "exclusiveMaximum": true
        }
      instance.json: |
        100
    claims:
      - invalid: [draft-04, openapi-3.0]
        error: [draft-06, draft-07, 2019-09, 2020-12]
      - edit:
          file: schema.json
          from: 'true'
          to: '100'
        invalid: [draft-06, draft-07, 2019-09, 2020-12]
        error: [draft-04, openapi-3.0]

  - name: 03-items-and-prefix-items
    title: "`items` and `prefixItems`"
    text: >-
      2020-12 describes a tuple with `prefixItems`, and `items` covers the rest. Earlier drafts do
      not know `prefixItems`, so their `items` applies to every item.
    try: 'Remove "total" from the array. Now only 2020-12 still finds fault.'
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "prefixItems": [{ "type": "string" }],
          "items": { "type": "number" }
        }
      instance.json: |
        ["total", 12, 30]
    claims:
      - valid: [2020-12]
        invalid: [draft-04, draft-06, draft-07, 2019-09]
      - edit:
          file: instance.json
          from: '"total", '
          to: ''
        valid: [draft-04, draft-06, draft-07, 2019-09]
        invalid: [2020-12]

  - name: 04-id-and-dollar-id
    title: "`id` and `$id`"
    text: >-
      Draft-04 names a schema with `id`, and later drafts with `$id`. A dialect that does not know
      the keyword never learns the name, so the reference leads nowhere.
    try: >-
      Rename `id` to `$id`. Draft-06 and draft-07 follow; from 2019-09 such a name needs `$anchor`.
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-04/schema#",
          "properties": {
            "age": { "$ref": "#years" }
          },
          "definitions": {
            "count": { "id": "#years", "type": "integer" }
          }
        }
      instance.json: |
        {
          "age": 41
        }
    claims:
      - valid: [draft-04]
        error: [draft-06, draft-07, 2019-09, 2020-12]
      - edit:
          file: schema.json
          from: '"id"'
          to: '"$id"'
        valid: [draft-06, draft-07]
        error: [draft-04, 2019-09, 2020-12]

  - name: 05-dependencies
    title: "`dependencies` was split"
    text: >-
      2019-09 split `dependencies` into `dependentRequired` and `dependentSchemas`. The old keyword
      is ignored there, without a word.
    try: "Rename it to `dependentRequired`, and the verdicts swap."
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-07/schema#",
          "dependencies": {
            "card": ["billingAddress"]
          }
        }
      instance.json: |
        {
          "card": "4242"
        }
    claims:
      - valid: [2019-09, 2020-12]
        invalid: [draft-04, draft-06, draft-07]
      - edit:
          file: schema.json
          from: '"dependencies"'
          to: '"dependentRequired"'
        valid: [draft-04, draft-06, draft-07]
        invalid: [2019-09, 2020-12]

  - name: 06-integers
    title: "Is 1.0 an integer?"
    text: >-
      Draft-04 looks at how a number is written, so 1.0 is not an integer. From draft-06 only its
      value counts.
    try: "Change it to 1.5, which is an integer nowhere."
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-04/schema#",
          "type": "integer"
        }
      instance.json: |
        1.0
    claims:
      - valid: [draft-06, draft-07, 2019-09, 2020-12]
        invalid: [draft-04]
      - edit:
          file: instance.json
          from: '1.0'
          to: '1.5'
        invalid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]

  - name: 07-if-then-else
    title: "`if`, `then` and `else`"
    text: >-
      Conditionals arrived in draft-07, and earlier drafts ignore them. `if` never fails by itself:
      it only chooses a branch.
    try: 'Change the country to "FR". `if` no longer matches, so `then` is not evaluated.'
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "http://json-schema.org/draft-07/schema#",
          "if": {
            "required": ["country"],
            "properties": { "country": { "enum": ["US"] } }
          },
          "then": { "required": ["zip"] }
        }
      instance.json: |
        {
          "country": "US"
        }
    claims:
      - valid: [draft-04, draft-06]
        invalid: [draft-07, 2019-09, 2020-12]
      - edit:
          file: instance.json
          from: 'US'
          to: 'FR'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]

  - name: 08-contains
    title: "`contains` and `minContains`"
    text: >-
      `contains` arrived in draft-06 and asks for one matching item. From 2019-09, `minContains`
      says how many.
    try: "Change 9 to 3. With no match left, only draft-04 accepts the array."
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "contains": { "minimum": 5 },
          "minContains": 2
        }
      instance.json: |
        [1, 2, 9]
    claims:
      - valid: [draft-04, draft-06, draft-07]
        invalid: [2019-09, 2020-12]
      - edit:
          file: instance.json
          from: '9'
          to: '3'
        valid: [draft-04]
        invalid: [draft-06, draft-07, 2019-09, 2020-12]

  - name: 09-unevaluated-properties
    title: "`unevaluatedProperties` against `additionalProperties`"
    text: >-
      `additionalProperties` sees only the `properties` beside it, so it refuses "name", which
      `allOf` declares. `unevaluatedProperties`, from 2019-09, sees into subschemas.
    try: "Rename `additionalProperties` to `unevaluatedProperties`."
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "allOf": [
            { "properties": { "name": { "type": "string" } } }
          ],
          "properties": { "age": { "type": "integer" } },
          "additionalProperties": false
        }
      instance.json: |
        {
          "name": "Rex",
          "age": 4
        }
    claims:
      - invalid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]
      - edit:
          file: schema.json
          from: 'additionalProperties'
          to: 'unevaluatedProperties'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]

  - name: 10-recursive-ref
    title: "`$recursiveRef`"
    text: >-
      In 2019-09, `$recursiveRef` goes to the outermost schema that sets `$recursiveAnchor`. So the
      children of this strict tree are strict too, although tree.schema.json knows nothing of it.
    try: >-
      Set `$recursiveAnchor` to `false` here. Only the root stays strict, and the slip passes.
    panel: dialects
    schema: strict.schema.json
    instance: instance.json
    files:
      strict.schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2019-09/schema",
          "$recursiveAnchor": true,
          "$ref": "tree.schema.json",
          "unevaluatedProperties": false
        }
      tree.schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2019-09/schema",
          "$recursiveAnchor": true,
          "properties": {
            "name": { "type": "string" },
            "children": { "items": { "$recursiveRef": "#" } }
          }
        }
      instance.json: |
        {
          "name": "root",
          "children": [{ "nmae": "leaf" }]
        }
    claims:
      - valid: [draft-04, draft-06, draft-07]
        invalid: [2019-09]
        error: [2020-12]
      - edit:
          file: strict.schema.json
          from: 'true'
          to: 'false'
        valid: [draft-04, draft-06, draft-07, 2019-09]
        error: [2020-12]

  - name: 11-dynamic-ref
    title: "`$dynamicRef`"
    text: >-
      2020-12 gives extension points names. list.schema.json leaves its item open with
      `$dynamicRef`, and the outermost `$dynamicAnchor` of that name fills it in.
    try: >-
      Change `$dynamicAnchor` to `$anchor` here. The list falls back to its own item, which allows
      anything.
    panel: dialects
    schema: words.schema.json
    instance: instance.json
    files:
      words.schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "$ref": "list.schema.json",
          "$defs": {
            "word": { "$dynamicAnchor": "item", "type": "string" }
          }
        }
      list.schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "type": "array",
          "items": { "$dynamicRef": "#item" },
          "$defs": {
            "anything": { "$dynamicAnchor": "item" }
          }
        }
      instance.json: |
        ["one", 2]
    claims:
      - valid: [draft-04, draft-06, draft-07, 2019-09]
        invalid: [2020-12]
      - edit:
          file: words.schema.json
          from: '$dynamicAnchor'
          to: '$anchor'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12]

  - name: 12-format
    title: "`format`: assertion or annotation"
    text: >-
      Draft-07 checks `format`, but from 2019-09 it only annotates unless you turn assertion on.
      Draft-04 and draft-06 check formats too, and have no "date".
    try: 'Change the day to 28, or choose "Assert" under Formats at the top.'
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "type": "string",
          "format": "date"
        }
      instance.json: |
        "2030-02-30"
    claims:
      - valid: [draft-04, draft-06, 2019-09, 2020-12]
        invalid: [draft-07, openapi-3.0]
      - edit:
          file: instance.json
          from: '-30"'
          to: '-28"'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12, openapi-3.0]

  - name: 13-nullable
    title: "`nullable` in OpenAPI 3.0"
    text: >-
      OpenAPI 3.0 has no type "null", and allows null with `nullable` instead. OpenAPI 3.1 is
      2020-12 again, and ignores `nullable`.
    try: >-
      Change the type to ["string", "null"]. That is the way of 3.1, and an error in 3.0.
    panel: dialects
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://spec.openapis.org/oas/3.0/dialect",
          "type": "string",
          "nullable": true
        }
      instance.json: |
        null
    claims:
      - valid: [openapi-3.0]
        invalid: [draft-04, draft-06, draft-07, 2019-09, 2020-12, openapi-3.1, openapi-3.2]
      - edit:
          file: schema.json
          from: '"string"'
          to: '["string", "null"]'
        valid: [draft-04, draft-06, draft-07, 2019-09, 2020-12, openapi-3.1, openapi-3.2]
        error: [openapi-3.0]

  - name: 14-custom-meta-schema
    title: "A custom meta-schema"
    text: >-
      Unknown keywords are normally ignored, so the slip `maxLenght` would go unnoticed. This schema
      names strict.schema.json as its meta-schema, which refuses them.
    try: >-
      Correct it to `maxLength`. The schema becomes usable, and finds the text too long.
    panel: output
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://example.com/dialects/strict",
          "type": "string",
          "maxLenght": 5
        }
      strict.schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "$id": "https://example.com/dialects/strict",
          "$dynamicAnchor": "meta",
          "$ref": "https://json-schema.org/draft/2020-12/schema",
          "unevaluatedProperties": false
        }
      instance.json: |
        "far too long"
    claims:
      - valid: [2020-12]
        error: [as written]
      - edit:
          file: schema.json
          from: 'maxLenght'
          to: 'maxLength'
        invalid: [as written]

  - name: 15-scripted-keyword
    title: "A keyword of your own"
    text: >-
      Every keyword is a function of its value and the instance. `sorted` is in no dialect:
      `schemascope.json` gives it a script, which is open in the second tab.
    try: >-
      Put the scores in order. Then, in the script, add `=` after the `>`, so that a repeated score
      fails too.
    panel: output
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "type": "array",
          "sorted": true
        }
      sorted.rhai: |
        fn validate(value, instance) {
            if !value || type_of(instance) != "array" {
                return true;
            }
            for next in 1..instance.len() {
                if instance[next - 1] > instance[next] {
                    return `${instance[next]} comes after ${instance[next - 1]}`;
                }
            }
            true
        }

        fn help() {
            "The items of an array must be in rising order."
        }
      instance.json: |
        [3, 8, 5, 5]
      schemascope.json: |
        {
          "version": 1,
          "entry": "schema.json",
          "keywords": { "sorted": "sorted.rhai" }
        }
    claims:
      - invalid: [as written, draft-07]
      - edit:
          file: instance.json
          from: '8, 5, 5'
          to: '5, 5, 8'
        valid: [as written]
      - edit:
          file: sorted.rhai
          from: '] > instance'
          to: '] >= instance'
        invalid: [as written]
