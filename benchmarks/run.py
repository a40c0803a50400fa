"""Every benchmark, as the tables of docs/performance.md. Needs: pip install -e ".[benchmark]"."""

import classroom
import first_plot
import forest
import key_press
import kinds
import long_run
import marking
import play
import sweeps

ALL = (long_run, kinds, sweeps, forest, first_plot, key_press, play, marking, classroom)

for benchmark in ALL:
    benchmark.main()
