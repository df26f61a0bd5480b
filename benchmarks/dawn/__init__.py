"""The dawn rush over real HTTP: python -m benchmarks.dawn --help"""
