models:
  - name: int_absences
    description: One row per line and determinant that it lacks, with whether that stops the day.
  - name: int_daily_gaps
    description: One row per trade date, resource and charge for which a determinant is absent all day.
