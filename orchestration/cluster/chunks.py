"""A backfill's chunks on the cluster. Each is one run, so a worker that dies leaves its chunk to another."""

from collections.abc import Sequence
from dataclasses import dataclass

import assets  # noqa: F401 - switches usage statistics off.
from flexramp.stages.chunks import Chunk
from flexramp.stages.plan import JobRun
from flexramp.storage.home import Home
from orchestration import interrupts, runner
from orchestration.cluster import dispatch
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home


@dataclass(frozen=True)
class ClusterWorkers:
    home: Home

    def side_by_side(self, chunks: Sequence[Chunk]) -> dict[Chunk, str]:
        parts = {dispatch.Part(chunk.run.job, *chunk.run.ends): chunk for chunk in chunks}
        with self.home.lock("dagster"):
            instance = open_instance(dagster_home(self.home))
        with interrupts.passed_on(), instance:
            failures = dispatch.side_by_side(self.home, instance, list(parts), parts)
        return {parts[part]: cause for part, cause in failures.items()}

    def alone(self, run: JobRun) -> None:
        runner.execute(self.home, run)
