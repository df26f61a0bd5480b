"""The supervisor's console. Each module or package in here that has a `blueprint` is served."""
