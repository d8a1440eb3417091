"""Large synthetic markets on public networks. docs/how-to/large-systems.md gives every rule."""
