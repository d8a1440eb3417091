"""What `flexramp run` says about a range's seams."""

from datetime import date

from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.studies.seams import CostDifference, Distance, distances
from orchestration.cli.output import print_notes, print_rows


def show_seams(home: Home, job: str, stage: str, first: date, last: date) -> None:
    if rows := distances(Store(home), stage, first, last):
        print("\nSeams: the warm-up's final state, against that of the stored day before")
        print_rows(Distance._fields, rows)
        print_notes(["Each of these days starts from a warm-up. marts.seams has every resource."])
        print("To clear them in order, and see what that does to the cost:")
        print(f"  flexramp run {job} --date {first} --to {last} --mend-seams")


def show_costs(costs: list[CostDifference]) -> None:
    if costs:
        print("\nThe bid cost of supply, before the seams were mended and after")
        print_rows(CostDifference._fields, costs)
