from jualog.cli import main

main(prog_name="jualog")
