"""The numbers that steer the search between kernel calls. One setting serves every day.

Temperatures and prices are multiples of what one order adds to a plan's score (see `Scales`). Effort is iterations
for each order. A pair is a range of powers of ten, from which a factor is drawn evenly.
"""

# How the budget is shared
SMALL_DAY = 40  # orders; up to here the whole front is within reach, and variety gains more than depth
ANNEALING_SHARE = 0.6  # of the budget; the rest fills the gaps in the front
SMALL_ANNEALING_SHARE = 0.12
MOST_MEMBERS = 8
LEAST_EFFORT = 100  # a member with less does not settle, so there are fewer members
ROUND_EFFORT = 5_000  # with more than this, a member does better to anneal twice
CHEAPEST_SHARE = 2.0  # the cheapest plan is the one most often driven, so its member gets twice the time

# Annealing
HOT = 3.0  # moving an order to a poor place is mostly accepted
COLD = 0.035  # hardly any loss is accepted
WARM = 0.25  # members that price time stop here: they find more kinds of plan, and filling polishes those
MEAN_REMOVED = 10  # orders a ruin, as in Christiaens and Vanden Berghe (2020)
SMALL_MEAN_REMOVED = 4  # ten would be half of the day
OVERLOAD_PRICE = 10.0  # at first, for an order's worth of overload; the kernel then adapts it
GUIDE_FROM = 0.7  # of the cooling; earlier, a member that lags may still be on its way to a better plan
GUIDE_MARGIN = 3.0  # standard deviations by which a member must lag before it is given the archive's plan

# The price of an hour, as multiples of the price at which cost and time weigh the same
LOW_PRICE = 0.15  # below this, plans are the cheapest plan again
HIGH_PRICE = 20.0  # above this, they cost far more for a few minutes
PRICE_SHIFT = 0.618  # each further round moves the prices by the golden ratio, so that none repeats

# When time is the last finish, each member has a target, and pays for every route's hours past it
TARGET_LEAD_H = 0.25  # the quickest member aims this far ahead of the quickest plan
TARGET_PRICE = 6.0  # of an hour past the slowest target
TARGET_PRICE_RANGE = 30.0  # times as much for the quickest target
FILL_TARGET_PRICE = 60.0
FILL_TARGET_PRICE_SPREAD = (-1.5, 1.5)
TARGET_STEPS = 3  # a target moves by about this part of the hours between the neighbours of its parent
LEAST_TARGET_STEP_H = 0.1

# Orders that are left out
MAKE_ROOM_UNTIL = 0.25  # of the budget; later, there would be no time to improve a fuller plan
SQUEEZE_FROM = 0.02  # plain insertion gets the first try
ROOM_PRICE = 10.0  # the reward for leaving out an order's worth of load, on a day that outweighs the fleet

# Filling the front
PARENTS = 30  # spread along the archive
FEWEST_CHILDREN, MOST_CHILDREN = 2, 8  # a thread and generation; the tiniest days need only brief runs
CROSSOVER_RATE = 0.7
DONOR_REACH = 6  # places along the front; routes from farther off suit another price
SLOPE_REACH = 2  # places each way over which the front's slope is taken
SLOPE_SIGMA = 0.7  # of the logarithm of a child's price, around that slope
OUTWARD_RATE = 0.5  # of an end's children push that end further
QUICK_END_PRICE = (1.5, 3.5)  # time alone counts
FILL_TEMPERATURE = 0.07  # near COLD: a child polishes its parent
FILL_TEMPERATURE_SIGMA = 0.7
CROSSOVER_HEAT = 2  # a child of two parents has more to repair
FILL_OVERLOAD_PRICE = 20.0  # a short run must stay near valid plans

# Filling a small day's front, whose dents no price of time favours
SMALL_SLOPE_SIGMA = 1.4
SMALL_ANY_PRICE_RATE = 0.5
SMALL_ANY_PRICE = (-0.5, 3)
SMALL_TEMPERATURE = (-0.9, 0)
SMALL_OVERLOAD_PRICE = (1, 2)
SMALL_BLINKS = (0.01, 0.03)  # and a third rate, at which some two places an order are overlooked
SMALL_LEAST_HIGH_BLINK = 0.1
SMALL_REMOVALS = (2, 3, 5)
