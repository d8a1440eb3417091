import pytest

from flexramp.settings import Settings
from flexramp.vocabulary.errors import InputError
from tests.support import dame, frpre, proves


@proves(*frpre(1, 2, 3, 4, 5, 6, 7))
def test_ramp_defaults():
    ramp = Settings().ramp
    assert (ramp.high_percentile, ramp.low_percentile) == (0.975, 0.025)
    assert (ramp.high_threshold_percentile, ramp.low_threshold_percentile) == (0.99, 0.01)
    assert (ramp.grid_step, ramp.curve_segments, ramp.retention_days, ramp.sampling) == (0.005, 10, 180, "rolling")
    assert len(ramp.grid) == 191
    assert ramp.grid == [round(1 - p, 9) for p in reversed(ramp.grid)]


@proves(*dame(2010, 2011, 2300))
def test_reserve_has_its_own_set(home):
    home.settings_file.write_text("[ramp]\nhigh_percentile = 0.9\n[reserve]\nprice_cap_down = 40")
    ramp, reserve = home.settings().ramp, home.settings().reserve
    assert (ramp.high_percentile, reserve.high_percentile, reserve.low_percentile) == (0.9, 0.975, 0.025)
    assert (reserve.high_threshold_percentile, reserve.low_threshold_percentile) == (0.99, 0.01)
    assert (reserve.sampling, reserve.retention_days) == ("symmetric", 365)
    assert (reserve.days_backward, reserve.days_forward) == (90, 90)
    assert (reserve.price_cap_up, reserve.price_cap_down) == (55, 40)


def test_the_template_uncommented_is_the_defaults(home):
    lines = home.settings_file.read_text().splitlines()[1:]
    home.settings_file.write_text("\n".join(line.removeprefix("# ") for line in lines))
    assert home.settings() == Settings()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        pytest.param("[ramp]\ngrid_step = 0.02", "ramp: .*must be symmetric", marks=proves(*frpre(5))),
        ("[ramp]\nhigh_percentile = 97.5", "ramp.high_percentile: Input should be less than 1"),
        ("[ramp]\nretension_days = 3", "no such setting; did you mean ramp.retention_days"),
        ("[reserve]\nretention_days = 0", "reserve.retention_days"),
        ("[reserve]\nhigh_percentile = 0.995", "threshold percentile"),
        ("[ramp\n", "not valid TOML.*line 1"),
    ],
)
def test_a_bad_setting_is_named(home, text, message):
    home.settings_file.write_text(text)
    with pytest.raises(InputError, match=f"flexramp.toml.*{message}"):
        home.settings()
