# build.py gathers the pages into one folder, laid out like the repository, and runs MkDocs on it.
site_name: kith
docs_dir: ../../build/site-work/pages
site_dir: ../../build/site
strict: true

nav:
  - Home: README.md
  - Start:
      - docs/install.md
      - docs/tutorial.md
      - docs/choosing.md
      - docs/report.md
      - docs/layers.md
      - docs/changing-graphs.md
      - docs/large-graphs.md
      - docs/faq.md
  - Coming from:
      - igraph: docs/coming-from/igraph.md
      - leidenalg: docs/coming-from/leidenalg.md
      - NetworkX: docs/coming-from/networkx.md
      - scanpy: docs/coming-from/scanpy.md
  - Call it:
      - docs/library.md
      - docs/graph-types.md
      - docs/extending.md
      - docs/command.md
      - docs/python.md
      - docs/mpi.md
  - Look up:
      - docs/formats.md
      - docs/json.md
      - docs/methods.md
      - docs/measures.md
      - reference/cpp.md
      - reference/python.md
  - Judge it:
      - docs/performance.md
      - docs/papers.md
  - Change it:
      - docs/architecture.md

# Only the pages in docs/ must be listed above. The rest are files that those link to.
not_in_nav: |
  *.md
  !/docs/**/*.md
  /docs/**/*.source.md
exclude_docs: "!.*"

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }

extra_css: [wide.css]
extra:
  generator: false
  polyfills: [iframe-worker.js]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors that GitHub gives to headings.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search:
      separator: '(?:[\s\-.,:()/]|kith::|kith\.)+' # so that kith::leiden is sought as leiden
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [../../apps/python]
          options:
            allow_inspection: false
            docstring_options: { warn_unknown_params: false, warn_missing_types: false }
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
