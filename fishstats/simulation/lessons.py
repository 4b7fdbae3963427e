"""Short lessons for the classroom. The tests hold each answer to what its preset really does."""

from dataclasses import dataclass

from fishstats.simulation.classroom import Scenario, Tagging
from fishstats.simulation.limit_lesson import Angling


@dataclass(frozen=True)
class Lesson:
    title: str
    preset: Scenario | Tagging | Angling
    question: str
    answer: str


LESSONS = (
    Lesson(
        "Why the young ages are left out",
        Scenario(half_caught_age=2.5, first_age=1, last_age=10),
        "This line is fitted from age 1. Why is its mortality too low? Move the first age until it comes right.",
        "Small fish slip through the nets, so the young ages are missing from the catch though not from the lake. "
        "They pull the left end of the line down and flatten it. Start at the peak of the catch or just after it, "
        "here age 4, where the gear takes every age alike.",
    ),
    Lesson(
        "How a strong year class misleads",
        Scenario(strong_age=4, year_class_sd=0.1, last_age=9, fish=1500),
        "The fish of age 4 hatched in a very good year. What does that do to the estimate? "
        "What if the strong year class were age 9?",
        "A catch curve assumes that every year class started out the same size. A strong one at the young end "
        "steepens the line, and mortality looks too high. At the old end it flattens the line, and mortality looks "
        "too low. More fish do not help; more ages, or another survey some years later, do.",
    ),
    Lesson(
        "How the thin tail flattens the line",
        Scenario(annual_mortality=0.35, year_class_sd=0.1, fish=200),
        "The old ages have one or two fish each, or none. Why does regression run low, and what would you do?",
        "An old age with one fish is plotted, but one with none has no logarithm and is dropped. Only the lucky "
        "ages stay, and they hold the right end of the line up. Stop before the ages with under 5 fish, or use the "
        "mixed model, which counts the empty ages too.",
    ),
    Lesson(
        "Why aged fish need a key",
        Scenario(fish=3000, aged_per_inch=10, use_key=False, year_class_sd=0.1, last_age=10),
        "The crew aged 10 fish from each inch group, and the curve is fitted to those fish. Why is it too flat? "
        "Turn on the age-length key.",
        "Ten fish an inch is nearly all of the rare big fish and few of the common small ones, so the aged fish are "
        "much older than the catch. The key gives each aged fish the weight of all the measured fish in its inch "
        "group, which restores the catch's own mix of ages.",
    ),
    Lesson(
        "What lost tags and few recaptures do",
        Tagging(tag_loss=0.3),
        "Three tags in ten fall off, and nobody can tell. Which way is the estimate wrong? "
        "Then set tag loss to 0 and examine only 20 fish.",
        "A fish that lost its tag passes for unmarked, so marks look rarer than they are and the lake looks fuller. "
        "A second mark, such as a fin clip, prevents that. With few fish examined, each recapture moves the "
        "estimate by thousands, and some surveys recapture nothing at all.",
    ),
    Lesson(
        "When a higher size limit pays",
        Angling(),
        "Does raising the limit from 15 to 18 inches add to the weight kept? And if only 10% die naturally?",
        "Not here. Each fish kept is heavier, but a third of the fish die for each year that anglers wait. Where "
        "few die naturally, the wait pays. Either way anglers keep fewer fish and the lake holds more large ones, so "
        "which limit is better depends on what people want from the lake.",
    ),
)
