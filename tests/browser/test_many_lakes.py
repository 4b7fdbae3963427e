"""An agency's export, from its upload to a comparison with chosen peers."""

import io

import pandas as pd
from playwright.sync_api import expect


def export():
    """Pond n's bluegill average 100 + 2n mm in 2021, and 30 mm more in 2011. Ponds 1 to 15 are in Alger County."""
    lines = [
        f"Pond {n},{'Alger' if n <= 15 else 'Iron'},{year},Bluegill,{100 + 2 * n + extra + step}"
        for n in range(1, 42)
        for year, extra in ((2021, 0), (2011, 30))
        for step in range(-1 if n == 41 else -6, 2 if n == 41 else 7)
    ]
    return "\n".join(["Waterbody Name,County,Survey Year,Species,Length (mm)", *lines])


def test_many_lakes_from_upload_to_a_filtered_comparison(visit):
    app = visit("your_data").upload("export.csv", export()).pick("Survey", "Pond 9 2021").go_to("Compare lakes")
    expect(app.main).to_contain_text("smaller fish than 8 in 10 of your 39 other bluegill lakes")  # 31 are larger
    expect(app.main).to_contain_text("Pond 41 2021: it rests on fewer than 10 fish")
    app.click_text("Choose the peers").pick("County", "Alger")
    app.page.keyboard.press("Escape")
    among = "larger fish than 6 in 10 of your 14 other bluegill lakes"  # 8 are smaller
    expect(app.main).to_contain_text(among)
    table = pd.read_csv(io.BytesIO(app.download("Download as CSV")))
    assert table["Survey"].tolist() == [f"Pond {n} 2021" for n in range(15, 0, -1)]
    expect(app.reload().go_to("Lake at a glance").main).to_contain_text(among)
