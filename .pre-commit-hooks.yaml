- id: schemascope-validate
  name: Validate against JSON Schema
  description: Judges every file of the project by its own schema.
  entry: schemascope validate --auto .
  language: rust
  files: '\.(jsonc?|jsonl|ndjson|ya?ml|toml)$'
  pass_filenames: false
- id: schemascope-check
  name: Check JSON Schemas
  description: Finds faults in the project's schemas and OpenAPI documents.
  entry: schemascope check .
  language: rust
  files: '\.(jsonc?|ya?ml)$'
  pass_filenames: false
- id: schemascope-test
  name: Run JSON Schema tests
  description: Runs the project's test files.
  entry: schemascope test .
  language: rust
  files: '\.(jsonc?|ya?ml)$'
  pass_filenames: false
