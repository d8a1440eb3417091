"""An independent check of a run. It reads the case and the results, and shares no code with the engine."""
