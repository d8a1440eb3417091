site_name: flexramp
site_dir: build/site
use_directory_urls: false
strict: true
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from another host.
hooks:
  - docs/site_hooks.py
exclude_docs: |
  *.py
  __pycache__/
validation:
  nav:
    omitted_files: warn
  links:
    anchors: warn
    unrecognized_links: warn
