"""The dashboard's navigation and page set-up. Start it with `fishstats`, or `streamlit run app.py`."""

from fishstats.ui import head_start

with head_start.for_plotly():
    from fishstats.ui import shell

    page = shell.navigation()
    shell.set_up()
page.run()
