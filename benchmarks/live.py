"""Time the live page on the plant, in real Chromium: a changed rule, and a changed cell.

Run from the repository's root, with the test extras installed:  python -m benchmarks.live

Each time runs, on the page's own clock, from the key press to the first frame that shows the
outcome. That of a rule includes the pause after which typing counts as done.
"""

import statistics
import tempfile
from pathlib import Path

from tests.ui.live import chromium, example, served

ROUNDS = 10
TARGETS_MS = {"An edit shows its new rota": 1000, "A changed cell shows its verdict": 100}

# Resolves once a key has been pressed, and then the grid has been drawn anew with a last verdict.
STOPWATCH = """() => {
  window.elapsed = new Promise((resolve) => {
    addEventListener("keydown", ({ timeStamp }) => {
      const observer = new MutationObserver(() => {
        if (document.getElementById("verdict").dataset.kind === "busy") return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.getElementById("answer"), { childList: true });
    }, { once: true, capture: true });
  });
}"""


def timed(page, key: str, verdict: str) -> float:
    page.evaluate(STOPWATCH)
    page.keyboard.press(key)
    elapsed = page.evaluate("window.elapsed")
    assert verdict in page.inner_text("#verdict"), page.inner_text("#verdict")
    return elapsed


def edit_rule(page, turn: int) -> float:
    """The longest break becomes 5 days, then 4 again."""
    at = page.input_value("#text").index("block off 2..") + len("block off 2..")
    page.focus("#text")
    page.evaluate("at => document.activeElement.setSelectionRange(at, at + 1)", at)
    return timed(page, "54"[turn % 2], "proven best")


def change_cell(page, turn: int) -> float:
    cell = page.locator("#answer [data-cell]").nth(turn)
    cell.focus()
    return timed(page, "n" if cell.inner_text() == "D" else "d", "Not valid")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder) / "plant.shift"
        spec.write_text(example("plant.shift"), "utf-8")
        with served(spec) as server, chromium() as browser:
            page = browser.new_page()
            page.goto(server.address)
            page.wait_for_selector("#verdict[data-kind=good]")
            for (label, target), step in zip(
                TARGETS_MS.items(), (edit_rule, change_cell), strict=True
            ):
                times = [step(page, turn) for turn in range(ROUNDS)]
                print(
                    f"{label}: median {statistics.median(times):.0f} ms, "
                    f"slowest {max(times):.0f} ms of {ROUNDS}; the target is {target} ms"
                )


if __name__ == "__main__":
    main()
