"""A case as a plain function, for libraries such as OpenTURNS, UQpy and SALib."""

import warnings
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._case import CaseLike, check_threads, read_case
from ._errors import ConvergenceError, InputError, QuakewallWarning


class Model:
    """One analysis of a case, as a function of the case's random inputs.

    The outputs are the rms of each response or, for the pseudo-static check, the thrust and each
    mode's factor of safety. The mesh is the same for all inputs, and random fields are left out.

    Args:
        case: A case file, or a mapping with its keys.
        analysis: One of the case's analyses; the first by default.
        changes: Dotted keys to set, as ``--set`` does.
        reduced: Whether to train and check a reduced model, as sampling does. It is far faster,
            but is checked only within the case's own distributions.
        own_responses: Whether the outputs end with the wall's tilt, its relative displacement, and
            the forces on any embedded front or stem.
        threads: The threads that share the rows; one for each core by default.

    Attributes:
        inputs: The case keys of the columns of the input matrix.
        means: The mean of each input.
        stds: The standard deviation of each input.
        outputs: The names of the columns of the output matrix.
    """

    def __init__(
        self,
        case: CaseLike,
        analysis: Literal["linear", "equivalent-linear", "pseudo-static"] | None = None,
        *,
        changes: Mapping[str, Any] | None = None,
        reduced: bool = False,
        own_responses: bool = False,
        threads: int | None = None,
    ) -> None:
        checked = read_case(case, changes)
        self._native = _native.Model(
            checked, analysis, reduced, own_responses, check_threads(threads)
        )
        inputs = self._native.inputs
        self.inputs: tuple[str, ...] = tuple(key for key, _, _ in inputs)
        self.means: NDArray[np.float64] = np.array([mean for _, mean, _ in inputs])
        self.stds: NDArray[np.float64] = np.array([std for _, _, std in inputs])
        self.outputs: tuple[str, ...] = tuple(self._native.outputs)

    def evaluate(
        self, values: ArrayLike, *, rejected: Literal["raise", "nan"] = "raise"
    ) -> NDArray[np.float64]:
        """Solve each row of ``values``, and give one row of outputs for each.

        Args:
            values: A matrix with a column for each of ``inputs``, or one row alone. Numbers are
                in the units of bare numbers in a case file.
            rejected: What a row without a solution does: raise, or give NaN with a warning.

        Raises:
            InputError: The shape is wrong, or a row is unphysical.
            ConvergenceError: A row has no solution.
        """
        if rejected not in ("raise", "nan"):
            raise InputError(f'rejected must be "raise" or "nan", not {rejected!r}')
        given = np.asarray(values, dtype=np.float64)
        if given.ndim not in (1, 2) or given.shape[-1] != len(self.inputs):
            raise InputError(
                f"expected rows of {len(self.inputs)} values, one for each of Model.inputs, "
                f"but the shape is {given.shape}"
            )
        rows = len(np.atleast_2d(given))
        outputs, failures = self._native.evaluate(rows, given.tobytes())
        if failures:
            row, is_unphysical, cause = failures[0]
            message = f"{len(failures)} of {rows} rows have no solution; row {row}: {cause}"
            if rejected == "raise":
                raise InputError(message) if is_unphysical else ConvergenceError(message)
            warnings.warn(message, QuakewallWarning, stacklevel=2)
        return np.frombuffer(outputs).reshape(*given.shape[:-1], len(self.outputs))
