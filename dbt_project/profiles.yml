flexramp:
  target: private
  outputs:
    private:
      type: duckdb
      path: "{{ env_var('FLEXRAMP_DBT_FOLDER', '.') }}/work.duckdb"
      # The models live in memory, which spills beside that file. On disk, compressing them took a third of the time.
      attach:
        - path: ":memory:"
          alias: built
      database: built
      threads: 3
      config_options:
        autoinstall_known_extensions: false
      settings:
        TimeZone: UTC
