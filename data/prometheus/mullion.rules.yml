# Alerts on the metrics of "mullionctl watch --metrics". Name this file under rule_files in
# prometheus.yml, and call the scrape job "mullion".
groups:
  - name: mullion
    rules:
      # Mullion has looked twice already, and leaves out displays that were switched off.
      - alert: MullionDisplaySilent
        expr: mullion_display_up == 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.display }} does not answer"
          description: Check that it has power and that its control cable is plugged in.

      - alert: MullionDisplayHot
        expr: max_over_time(mullion_display_temperature_celsius[5m]) >= 65
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.display }} has reached {{ $value }} °C"
          description: Check that its vents are free and that it is out of the sun.

      - alert: MullionDisplayNoSignal
        expr: mullion_display_signal == 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.display }} gets no picture"
          description: Check the player and its cable.

      - alert: MullionTimerFailed
        expr: mullion_timer_failed == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The timer for {{ $labels.preset }} at {{ $labels.at }} failed or was missed"
          description: The output of mullionctl watch names the displays and the cause.

      - alert: MullionWatchDown
        expr: up{job="mullion"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "mullionctl watch at {{ $labels.instance }} does not answer"
          description: Its timers may not run. Check the computer, its network and the service.
