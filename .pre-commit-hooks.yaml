# The hooks are handed every file, since `#!` lines and fourfold.toml also decide what is a script, and
# pre-commit takes UTF-16 for binary.
# `--force-exclude` skips the rest. One process sees all files, so that imports are followed once.
- id: fourfold-check
  name: fourfold check
  description: Report the problems in s2, whcl, Skripty and Smile scripts.
  entry: fourfold check --force-exclude
  language: python
  types: [file]
  require_serial: true
- id: fourfold-format
  name: fourfold format
  description: Rewrite the indentation and trailing space of s2, whcl, Skripty and Smile scripts.
  entry: fourfold format --force-exclude
  language: python
  types: [file]
  require_serial: true
