"""Between tables and the engine: building cases, and turning solutions into rows."""
