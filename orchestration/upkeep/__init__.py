"""The jobs and sensors that keep an unattended home fed, watched and trimmed."""
