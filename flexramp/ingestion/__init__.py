"""Taking files into a home."""
