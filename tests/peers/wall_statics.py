"""Earth pressure and stability of a gravity wall, per unit length, in any consistent units.

Angles are in degrees, and the backfill is level. `phi` is the soil's friction angle and `delta`
the wall's. `beta` is the back face's angle from the vertical, positive where soil rests on it.
kh > 0 raises an active thrust and lowers a passive one. kv > 0 lightens: weights carry 1 - kv.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import quad


def sin(angle: Any) -> Any:
    return np.sin(np.radians(angle))


def cos(angle: Any) -> Any:
    return np.cos(np.radians(angle))


def tan(angle: Any) -> Any:
    return np.tan(np.radians(angle))


class Seismic(NamedTuple):
    kh: float = 0.0
    kv: float = 0.0

    @property
    def angle(self) -> float:
        return float(np.degrees(np.arctan2(self.kh, 1 - self.kv)))


STATIC = Seismic()


class Thrust(NamedTuple):
    force: float
    height: float


@dataclass(frozen=True)
class Backfill:
    unit_weight: float
    height: float
    phi: float
    delta: float = 0.0
    beta: float = 0.0
    cohesion: float = 0.0

    def coefficient(self, seismic: Seismic = STATIC, *, passive: bool = False) -> float:
        """Mononobe-Okabe's, which is Coulomb's when static. A root that is not real counts as 0."""
        sign, theta = -1 if passive else 1, seismic.angle
        dip = cos(self.delta + sign * self.beta + theta)
        square = sin(self.phi + self.delta) * sin(self.phi - theta) / (dip * cos(self.beta))
        divisor = cos(theta) * cos(self.beta) ** 2 * dip * (1 + sign * max(square, 0) ** 0.5) ** 2
        return float(cos(self.phi - theta - sign * self.beta) ** 2 / divisor)

    def mononobe_okabe(self, seismic: Seismic = STATIC, *, passive: bool = False) -> Thrust:
        weight = self.unit_weight * (1 - seismic.kv) * self.height**2 / 2
        return Thrust(weight * self.coefficient(seismic, passive=passive), self.height / 3)

    def seed_whitman(self, kh: float) -> Thrust:
        """Coulomb's thrust at H/3, and the increment of Seed & Whitman (1970) at 0.6 H."""
        static, increment = self.mononobe_okabe(), 3 / 8 * kh * self.unit_weight * self.height**2
        force = static.force + increment
        return Thrust(force, (static.force * static.height + increment * 0.6 * self.height) / force)

    def shukla(self, seismic: Seismic, *, doubled_crack: bool = False) -> Thrust:
        """Shukla's thrust of cohesive soil on a smooth vertical back, with a tension crack.

        Brasil-Cavalcante & Rodriguez-Rebolledo (2017) double the crack's depth and its term.
        """
        phi, theta, weight = self.phi, seismic.angle, self.unit_weight * (1 - seismic.kv)
        number = self.cohesion * cos(theta) / (weight * self.height)
        square = (
            sin(phi) * sin(phi - theta) * cos(theta)
            + (2 * number * cos(phi)) ** 2
            + 2 * number * cos(phi) * (sin(phi) * cos(theta) + sin(phi - theta))
        )
        # The tangent of the critical plane's angle.
        slope = sin(phi) * sin(phi - theta) + number * sin(2 * phi) + np.sqrt(square)
        slope /= sin(phi) * cos(phi - theta) + 2 * number * cos(phi) ** 2
        divisor = cos(phi) + slope * sin(phi)
        holding = self.cohesion * cos(phi) * (1 + slope**2) / (slope * divisor)
        pushing = weight * (cos(phi - theta) - sin(phi - theta) / slope) / (cos(theta) * divisor)
        crack = (2 if doubled_crack else 1) * holding / pushing
        force = pushing * self.height**2 / 2 - holding * self.height + holding * crack / 2
        return Thrust(force, (self.height - crack) / 3)


@dataclass(frozen=True)
class Dubrova:
    """Dubrova's redistribution of pressure, which is Saran and Prakash's when seismic.

    The mobilised fraction of both friction angles is linear from top to base; negative is passive.
    """

    fill: Backfill
    at_top: float
    at_base: float
    seismic: Seismic = STATIC

    def force_above(self, depth: float) -> float:
        fraction = self.at_top + (self.at_base - self.at_top) * depth / self.fill.height
        phi, delta = abs(fraction) * self.fill.phi, abs(fraction) * self.fill.delta
        upper = replace(self.fill, height=depth, phi=phi, delta=delta)
        return upper.mononobe_okabe(self.seismic, passive=fraction < 0).force

    def thrust(self) -> Thrust:
        force = self.force_above(self.fill.height)
        return Thrust(force, quad(self.force_above, 0, self.fill.height, limit=400)[0] / force)

    def pressure(self, depth: float) -> float:
        step = 1e-6 * self.fill.height
        return (self.force_above(depth + step) - self.force_above(depth - step)) / (2 * step)


class Wall(NamedTuple):
    """Levers are horizontal distances from the toe. The thrust dips by delta + beta."""

    weight: float
    weight_lever: float
    centroid_height: float
    thrust_lever: float
    thrust_dip: float
    base_friction: float

    def overturning_factor(self, thrust: Thrust, seismic: Seismic) -> float:
        resisting = (1 - seismic.kv) * self.weight * self.weight_lever
        resisting += thrust.force * sin(self.thrust_dip) * self.thrust_lever
        driving = seismic.kh * self.weight * self.centroid_height
        driving += thrust.force * cos(self.thrust_dip) * thrust.height
        return resisting / driving

    def sliding_factor(self, thrust: Thrust, seismic: Seismic) -> float:
        normal = (1 - seismic.kv) * self.weight + thrust.force * sin(self.thrust_dip)
        shear = seismic.kh * self.weight + thrust.force * cos(self.thrust_dip)
        return float(normal * tan(self.base_friction) / shear)

    def weight_per_thrust(self, seismic: Seismic = STATIC) -> float:
        """The weight at which the wall just slides, over the thrust (Richards & Elms 1979)."""
        friction = tan(self.base_friction)
        net_push = cos(self.thrust_dip) - sin(self.thrust_dip) * friction
        return float(net_push / ((1 - seismic.kv) * friction - seismic.kh))


def bearing_capacity(
    unit_weight: Any, cohesion: Any, phi: Any, width: float, embedment: float, author: str
) -> Any:
    """The ultimate pressure under a strip. `author` chooses the factor of the soil's weight."""
    n_q = tan(45 + phi / 2) ** 2 * np.exp(np.pi * tan(phi))
    n_gamma = {
        "Meyerhof": (n_q - 1) * tan(1.4 * phi),
        "Vesic": 2 * (n_q + 1) * tan(phi),
        "Hansen": 1.5 * (n_q - 1) * tan(phi),
    }[author]
    return cohesion * (n_q - 1) / tan(phi) + unit_weight * (embedment * n_q + width * n_gamma / 2)
