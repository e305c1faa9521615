core_sources += files(
  'recall-queue.c',
  'timer-ledger.c',
  'timer-peers.c',
  'timer-run.c',
  'timer-runner.c',
  'timer-schedule.c',
  'timer-status.c',
)
