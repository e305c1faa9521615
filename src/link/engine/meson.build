core_sources += files(
  'engine.c',
  'error-messages.c',
  'evidence.c',
  'exchange.c',
  'io-thread.c',
  'late-replies.c',
  'peer.c',
  'request-queue.c',
  'request.c',
  'write-request.c',
)
