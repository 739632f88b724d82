import os
from collections.abc import Callable, Generator
from typing import final

VERSION: str

@final
class Case:
    def __init__(self, file: str | os.PathLike[str] | None, keys: str, changes: str) -> None: ...

@final
class Job:
    def __init__(self, parcel: bytes) -> None: ...
    def answer(self, task: bytes) -> bytes: ...

@final
class Model:
    def __init__(
        self,
        case: Case,
        analysis: str | None,
        reduced: bool,
        own_responses: bool,
        threads: int | None,
    ) -> None: ...
    @property
    def inputs(self) -> list[tuple[str, float, float]]: ...
    @property
    def outputs(self) -> list[str]: ...
    def evaluate(
        self, rows: int, matrix: bytes
    ) -> tuple[bytearray, list[tuple[int, bool, str]]]: ...

def run(
    case: Case,
    out: str | os.PathLike[str] | None,
    threads: int | None,
    progress: bool,
    spread: Callable[[bytes, list[bytes]], Generator[bytes | None]] | None,
) -> tuple[str, str, dict[str, dict[str, dict[str, bytearray]]]]: ...
def read_record(
    path: str | os.PathLike[str], dt: float | None, unit: str | None, channel: str | None
) -> tuple[bytearray, str]: ...
def command_line(arguments: list[str]) -> int: ...
