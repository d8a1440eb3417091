flexramp:
  target: private
  outputs:
    private:
      type: duckdb
      path: "{{ env_var('FLEXRAMP_DBT_FOLDER', '.') }}/work.duckdb"
      threads: 1
      config_options:
        autoinstall_known_extensions: false
      settings:
        TimeZone: UTC
