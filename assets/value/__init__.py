"""What a resource would have earned as a price taker."""
