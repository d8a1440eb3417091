"""An independent check of a dispatch. It reads the case and the quantities, and shares no code with the engine."""
