"""The running examples: a city's trams, and a tax office. The figures are invented."""

from inspectlab.models.cost import Cost
from inspectlab.models.game import InspectionGame
from inspectlab.models.norm import SigmoidNorm
from inspectlab.models.severity import SeveritySociety
from inspectlab.models.society import Society

GAME = InspectionGame(gain=1, fine=2, detection=0.8, inspection_cost=0.6)
CITY = Society(
    gain=1,
    fine=2,
    detection=0.8,
    size=100,
    update_rate=0.5,
    sensitivity=0.5,
    cost=Cost.quadratic(100),
)
NORM = SigmoidNorm(strength=0.8, midpoint=0.3, steepness=25)
CITY_WITH_NORM = CITY.replace(fine=1.2, cost=None, norm=NORM)
CONCAVE_CITY = CITY.replace(cost=Cost.polynomial(160, -60))
TAX_OFFICE = SeveritySociety(
    max_crime=2, fine_rate=0.5, detection=0.8, size=100, cost=Cost.quadratic(30)
)
