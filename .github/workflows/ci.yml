name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: debian:12
      # Some tests make a private network namespace.
      options: --init --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt apparmor=unconfined --shm-size 1g
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD" && bash .ci/run

  macos:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: scripts/setup
      - run: build/tidalc check --library samples/*.tidalc
      # Many of the other tests need Linux: JACK, network namespaces or the GNU linker.
      - name: The recorded cases, the library and the manual's examples
        run: python3 -B tests/run.py --build build --only '^cli/(cases|notation|pattern|prelude|transform|manual)_'
      - name: Play two cycles
        run: build/tidalc --out none --cycles 2 samples/hello.tidalc </dev/null
