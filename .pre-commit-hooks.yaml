- id: ndis-check
  name: ndis-check
  description: Check the cancel-send handlers of NDIS filter drivers.
  entry: ndis-check --dependents --staged
  language: node
  files: (?i)\.(?:[cm]?ts|c|h|cpp|cc|cxx)$
  require_serial: true
  # A commit that only deletes a file, or changes a link, gives pre-commit no name to pass.
  always_run: true
