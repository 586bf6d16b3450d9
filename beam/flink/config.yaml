# For the embedded cluster of `make test-flink`. Left alone, Flink retries no batch job.
restart-strategy:
  type: fixed-delay
  fixed-delay:
    attempts: 2
    delay: 1 s
rest:
  bind-address: localhost
  bind-port: 8081
