"""Large synthetic markets on public networks. docs/large-systems.md gives every rule."""
