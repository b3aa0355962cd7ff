- id: ndis-check
  name: ndis-check
  description: Check the cancel-send handlers of NDIS filter drivers.
  entry: ndis-check --dependents
  language: node
  files: (?i)\.(?:[cm]?ts|c|h)$
  require_serial: true
