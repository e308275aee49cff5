format: schemascope-course
version: 1
title: A first course
lessons:
  - name: first-1-types
    title: "Types"
    text: >-
      A schema is a list of rules for a JSON value, which is called the instance. Each rule is a
      keyword. This schema has one, `type`, and so accepts any number.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "type": "number"
        }
      instance.json: |
        4.5
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: 1 is a rating
            valid: true
            data: 1
          - description: 5 is a rating
            valid: true
            data: 5
          - description: 0 is too low
            valid: false
            data: 0
          - description: 6 is too high
            valid: false
            data: 6
          - description: 4.5 is not whole
            valid: false
            data: 4.5
          - description: a word is not a number
            valid: false
            data: "five"
    exercise:
      task: "Accept only whole numbers from 1 to 5, as in a rating."
      hints:
        - 'The type of whole numbers is `"integer"`.'
        - "`minimum` and `maximum` each take a number. Put a comma between keywords."
      solution:
        schema.json: |
          {
            "type": "integer",
            "minimum": 1,
            "maximum": 5
          }

  - name: first-2-objects
    title: "Objects"
    text: >-
      `properties` gives each property a schema of its own. It does not demand them, and it does not
      forbid others: what a schema does not mention, it allows.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "type": "object",
          "properties": {
            "title": { "type": "string" }
          }
        }
      instance.json: |
        {
          "title": "Tides",
          "year": "last spring"
        }
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: a title is enough
            valid: true
            data: { "title": "Tides" }
          - description: a year may be given
            valid: true
            data: { "title": "Tides", "year": 2021 }
          - description: the title is needed
            valid: false
            data: { "year": 2021 }
          - description: a year is a number
            valid: false
            data: { "title": "Tides", "year": "last spring" }
          - description: a misspelt name is caught
            valid: false
            data: { "title": "Tides", "yaer": 2021 }
    exercise:
      task: >-
        A book must have a title. Its year, if it has one, is an integer. It has nothing else.
      hints:
        - '`"required": ["title"]` goes beside `properties`, not inside it.'
        - "Give `year` a schema, as `title` has one."
        - '`"additionalProperties": false` forbids what `properties` does not name.'
      solution:
        schema.json: |
          {
            "type": "object",
            "required": ["title"],
            "properties": {
              "title": { "type": "string" },
              "year": { "type": "integer" }
            },
            "additionalProperties": false
          }

  - name: first-3-arrays
    title: "Arrays"
    text: >-
      `items` is one schema that every item must pass. Other keywords are about the array as a
      whole.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "type": "array"
        }
      instance.json: |
        ["sea", 7, "sea"]
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: one tag
            valid: true
            data: ["sea"]
          - description: two tags
            valid: true
            data: ["sea", "maps"]
          - description: no tag at all
            valid: false
            data: []
          - description: a number is no tag
            valid: false
            data: ["sea", 7]
          - description: a tag is repeated
            valid: false
            data: ["sea", "sea"]
    exercise:
      task: "Accept a list of tags: at least one, each a string, and no two the same."
      hints:
        - '`items` takes a schema, such as `{ "type": "string" }`.'
        - "The other two keywords are `minItems` and `uniqueItems`."
      solution:
        schema.json: |
          {
            "type": "array",
            "items": { "type": "string" },
            "minItems": 1,
            "uniqueItems": true
          }

  - name: first-4-references
    title: "References"
    text: >-
      A schema that is needed twice is written once, under `$defs`. `$ref` then applies it: `#` is
      this file, and the rest is the way there.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "properties": {
            "from": { "$ref": "#/$defs/address" }
          },
          "$defs": {
            "address": { "type": "object", "required": ["town"] }
          }
        }
      instance.json: |
        {
          "from": { "town": "Bergen" },
          "to": "Porto"
        }
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: two addresses
            valid: true
            data: { "from": { "town": "Bergen" }, "to": { "town": "Porto" } }
          - description: the sender has no town
            valid: false
            data: { "from": {} }
          - description: the receiver has no town
            valid: false
            data: { "to": {} }
          - description: the receiver is only a word
            valid: false
            data: { "to": "Porto" }
    exercise:
      task: "The place that a parcel goes to must be an address too. Do not copy the rules."
      hints:
        - "Add `to` beside `from`."
        - 'Its schema is `{ "$ref": "#/$defs/address" }`.'
      solution:
        schema.json: |
          {
            "properties": {
              "from": { "$ref": "#/$defs/address" },
              "to": { "$ref": "#/$defs/address" }
            },
            "$defs": {
              "address": { "type": "object", "required": ["town"] }
            }
          }

  - name: first-5-alternatives
    title: "Alternatives"
    text: >-
      The keywords of a schema must all hold. For a choice, list schemas under `anyOf`, of which one
      is enough. `oneOf` wants exactly one.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "anyOf": [
            { "type": "number", "exclusiveMinimum": 0 }
          ]
        }
      instance.json: |
        "M"
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: a number
            valid: true
            data: 42
          - description: the letter S
            valid: true
            data: "S"
          - description: the letter M
            valid: true
            data: "M"
          - description: the letter L
            valid: true
            data: "L"
          - description: zero is no size
            valid: false
            data: 0
          - description: another word
            valid: false
            data: "huge"
    exercise:
      task: "A size is a number above 0, or one of the letters S, M and L."
      hints:
        - "Add a second schema to the list."
        - "`enum` takes a list of the values that are allowed."
      solution:
        schema.json: |
          {
            "anyOf": [
              { "type": "number", "exclusiveMinimum": 0 },
              { "enum": ["S", "M", "L"] }
            ]
          }

  - name: first-6-conditions
    title: "Conditions"
    text: >-
      `if` is a question, and never a failure. When the instance passes it, `then` applies. When it
      does not, `else` does.
    panel: tests
    schema: schema.json
    instance: instance.json
    files:
      schema.json: |
        {
          "required": ["delivery"],
          "if": {
            "properties": { "delivery": { "const": "post" } }
          }
        }
      instance.json: |
        {
          "delivery": "post"
        }
      exercise.test.yaml: |
        target: schema.json
        tests:
          - description: by post, with an address
            valid: true
            data: { "delivery": "post", "address": "1 Quay Road" }
          - description: collected from a shop
            valid: true
            data: { "delivery": "collect", "shop": "Harbour" }
          - description: by post, with only a shop
            valid: false
            data: { "delivery": "post", "shop": "Harbour" }
          - description: collected, from no shop
            valid: false
            data: { "delivery": "collect" }
    exercise:
      task: "An order by post needs an address. Any other needs a shop."
      hints:
        - "`then` and `else` go beside `if`, and each is a schema."
        - 'One of them is `{ "required": ["address"] }`.'
      solution:
        schema.json: |
          {
            "required": ["delivery"],
            "if": {
              "properties": { "delivery": { "const": "post" } }
            },
            "then": { "required": ["address"] },
            "else": { "required": ["shop"] }
          }
