"""The Held-Karp bound, local search and edge assembly for symmetric costs, where no move has a direction."""
