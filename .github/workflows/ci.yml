# Runs .ci/run, which holds every check. It installs Debian's packages, hence the container.
# This file passes actionlint, but has not been run on GitHub yet.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm # Debian 12, with Python 3.11 and the Node that the checks need.
      options: --init --shm-size=1g # To reap the tests' child processes, and for the browsers.
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: sh .ci/run
