gateways:
  local:
    connection:
      type: duckdb
model_defaults:
  dialect: spark
disable_anonymized_analytics: true
