format: schemascope-course
version: 1
title: Sample
lessons:
  - name: bounds
    title: "`const`"
    text: Some dialects lack it.
    try: Make it 1.
    panel: dialects
    schema: schema.json
    instance: data/one.json
    files:
      schema.json: '{"const": 1}'
      data/one.json: "2"
    claims:
      - invalid: [as written, draft-06]
        valid: [draft-04]
        error: [openapi-3.0]
      - edit: { file: data/one.json, from: "2", to: "1" }
        valid: [as written]
  - name: small
    title: Small numbers
    panel: tests
    schema: schema.json
    files:
      schema.json: "{}"
      small.test.json: |
        {"target": "schema.json", "tests": [{"valid": true, "data": 9}, {"valid": false, "data": 10}]}
    exercise:
      task: Allow nothing over 9.
      hints: [Use `maximum`.]
      solution:
        schema.json: '{"maximum": 9}'
