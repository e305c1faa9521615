# For "promtool test rules".
rule_files:
  - ../../data/prometheus/mullion.rules.yml
tests:
  - interval: 1m
    input_series:
      - {series: 'mullion_display_up{display="Dead"}', values: 1 0 0 1x12}
      - {series: 'mullion_display_up{display="Off"}', values: 1 stale}
      - {series: 'mullion_display_temperature_celsius{display="Sunny"}', values: 64 65 64x12}
      - {series: 'mullion_display_signal{display="Dark"}', values: 1 0x12}
      - {series: 'mullion_display_signal{display="Switched"}', values: 1 1 1 0 1x12}
      - {series: 'mullion_timer_failed{preset="Night",at="19:30"}', values: 0 1x12}
      - {series: 'mullion_timer_failed{preset="Day",at="07:30"}', values: 0 1 1 0x12}
      - {series: 'up{job="mullion",instance="rack"}', values: 1 0x12}
      - {series: 'up{job="node",instance="rack"}', values: 0x12}
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples: []
      - expr: count by (alertname, display) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="MullionDisplaySilent",display="Dead"}', value: 1}
          - {labels: '{alertname="MullionDisplayHot",display="Sunny"}', value: 1}
      - expr: count by (alertname, display) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="MullionDisplayHot",display="Sunny"}', value: 1}
          - {labels: '{alertname="MullionDisplayNoSignal",display="Dark"}', value: 1}
          - {labels: '{alertname="MullionWatchDown"}', value: 1}
      - expr: count by (alertname, display, preset) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="MullionDisplayNoSignal",display="Dark"}', value: 1}
          - {labels: '{alertname="MullionTimerFailed",preset="Night"}', value: 1}
          - {labels: '{alertname="MullionWatchDown"}', value: 1}
    alert_rule_test:
      - alertname: MullionDisplaySilent
        eval_time: 2m
        exp_alerts:
          - exp_labels: {display: Dead, severity: critical}
            exp_annotations:
              summary: Dead does not answer
              description: Check that it has power and that its control cable is plugged in.
