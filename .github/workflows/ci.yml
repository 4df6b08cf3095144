name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # .ci/run installs Debian's browsers. Ubuntu lacks firefox-esr, and has Chromium only as a snap.
    container:
      image: node:20-bookworm
      # The tests kill servers, whose children an init must reap. Browsers need more than Docker's 64 MB of /dev/shm.
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Run .ci/run
        env:
          # Firefox refuses to run as root in a home folder that belongs to another user, as the runner's does.
          HOME: /root
        run: |
          # The checkout belongs to the runner's user too, and a test installs the package from it by its git URL.
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git config --global --add safe.directory "$GITHUB_WORKSPACE/.git"
          .ci/run

      - name: Keep what failed tests left
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: |
            test-results/
            e2e/real-apps/test-results/
          if-no-files-found: ignore
          retention-days: 14
