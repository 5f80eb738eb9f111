"""`python -m instances`: reproduce or improve the best known costs and bounds of a catalogue."""

import math
import sys
from pathlib import Path
from typing import Any

import click

import memetsp
from instances.catalogue import DECIMAL_PLACES, CatalogueRow, checksum_with_rules, read_catalogue
from instances.collected import COLLECTED, GROUPS
from instances.entry import Entry
from instances.generated import SOLER_LIKE_SEEDS
from instances.suites import load_suite
from instances.updates import merge, record

_CATALOGUED = [*SOLER_LIKE_SEEDS, "synthetic", "weeks", "road-fresh", *COLLECTED, *GROUPS]
_LINE = "{:<24}{:>6}{:>12}{:>12}{:>12}{:>9}  {}"


@click.command()
@click.argument("suite", type=click.Choice(_CATALOGUED), metavar="SUITE")
@click.option("--data", type=click.Path(exists=True, path_type=Path), help="Where the suite's files are.")
@click.option("--instances", "names", metavar="A,B", default="", help="Only these instances.")
@click.option("--sizes", metavar="N,N", default="", help="The sizes of synthetic.")
@click.option("--time-limit", default=60.0, show_default=True, metavar="S", help="Seconds for each instance.")
@click.option("--seed", default=0, show_default=True, metavar="N", help="The solver's seed.")
@click.option("--threads", default=1, show_default=True, metavar="N", help="0: every core.")
@click.option("--prove/--no-prove", default=True, help="Without a proof, all the time goes to the search.")
@click.option("--update", is_flag=True, help="Write better costs and bounds to the catalogue.")
def main(suite: str, data: Path | None, names: str, sizes: str, update: bool, **options: Any) -> None:
    """Solve each instance of SUITE and compare the result with its catalogue.

    Without --update, exits with 1 unless every catalogued cost was reached.
    """
    if not all(size.isdecimal() for size in _split(sizes)):
        raise click.UsageError(f"--sizes takes whole numbers, such as 100,300, not {sizes!r}")
    reproduced = True
    try:
        entries = load_suite(suite, data, names=_split(names), sizes=list(map(int, _split(sizes)))).entries
        click.echo(_LINE.format("instance", "n", "catalogue", "cost", "bound", "seconds", "result"))
        for entry in entries:
            instance = entry.load()
            result = memetsp.solve(instance, minimize=entry.minimize, **options)
            new = _catalogue_row(entry, instance, result)
            old = read_catalogue(entry.suite).get(entry.name)
            merge(old, new)  # refuses a result that contradicts the catalogue
            if update:
                record(entry.suite, new)
            verdict = _verdict(old, new)
            reproduced &= verdict not in ("worse", "another matrix")
            figures = new.n, old.best_known if old else "-", new.best_known, new.lower_bound
            outcome = f"{verdict}, {'proved' if new.proved else 'not proved'}"
            click.echo(_LINE.format(new.name, *figures, f"{result.seconds:.1f}", outcome))
            if result.stop_reason == "interrupted":
                sys.exit(130)
    except (memetsp.InputError, memetsp.NoTourError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(0 if reproduced or update else 1)


def _split(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _catalogue_row(entry: Entry, instance: memetsp.Instance, result: memetsp.Result) -> CatalogueRow:
    """The result as a catalogue has it: in whole numbers, or else rounded."""
    if isinstance(result.cost, float):
        cost, bound = round(result.cost, DECIMAL_PLACES), round(result.lower_bound, DECIMAL_PLACES)
    else:
        cost, bound = result.cost, math.ceil(result.lower_bound)
    return CatalogueRow(entry.name, instance.n, cost, bound, checksum_with_rules(instance), entry.minimize)


def _verdict(old: CatalogueRow | None, new: CatalogueRow) -> str:
    if old is None:
        return "new"
    if old.checksum != new.checksum:
        return "another matrix"
    if new.best_known == old.best_known:
        return "same"
    return "better" if new.best_known < old.best_known else "worse"


if __name__ == "__main__":
    main()
