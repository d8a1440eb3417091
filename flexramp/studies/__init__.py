"""What-if scenarios and their comparisons, as the command line and the portal show them."""
