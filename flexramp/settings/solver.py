"""The solver that the markets use, and what is kept of its work."""

from typing import Literal

from flexramp.settings.section import Section, setting


class SolverSettings(Section):
    """The search for a commitment in every market. Linear programs, and so prices, are always solved by HiGHS."""

    name: Literal["highs", "scip", "gurobi", "xpress"] = setting(
        "highs", "highs, scip, gurobi or xpress. The last two need an installation and a licence of your own"
    )
    keep_log: bool = setting(False, "Whether each pass's log is kept, in the home's solver folder")
    write_mps: bool = setting(False, "Whether each pass's model is written there as MPS")
