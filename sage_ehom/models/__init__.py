"""Small models of Eilenberg-MacLane spaces and of their Borel constructions."""
