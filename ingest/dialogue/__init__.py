"""Step-by-step dialogues, the same under SMS and USSD. Nothing here reads or writes anything.

A dialogue is one module with `start(facts, text) -> Move` and `STEPS`. One that can be taken up again
also has a `TITLE`, and the `LIFETIME` for which it waits for a text.
"""
