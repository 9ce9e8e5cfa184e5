# Example alerts for routers scraped under the job name "weft". See docs/monitoring.md.
groups:
  - name: weft
    rules:
      - alert: WeftUnreachable
        expr: up{job="weft"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer"
      - alert: WeftIsolated
        expr: weft_neighbors == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has no neighbour; run weft doctor on it"
      - alert: WeftMeshShrank
        expr: weft_nodes < 0.75 * max_over_time(weft_nodes[1h])
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has lost a quarter of the mesh"
      - alert: WeftInterfaceDown
        expr: weft_interface_up == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.interface }} of {{ $labels.instance }} is out of use"
      - alert: WeftLinkLossy
        expr: weft_link_etx > 3 and weft_link_load_bytes_per_second > 10000
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} sends traffic over a lossy link to {{ $labels.neighbor }}"
      - alert: WeftLinksFlapping
        expr: increase(weft_links_down_total[15m]) > 20
        labels: { severity: warning }
        annotations:
          summary: "Links of {{ $labels.instance }} keep going down; see weft events"
      - alert: WeftChannelBusy
        expr: weft_radio_busy_ratio > 0.85
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "The channel of {{ $labels.interface }} at {{ $labels.instance }} is nearly full"
      - alert: WeftModeMismatch
        expr: weft_mode_mismatches > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} sees nodes in another mode; see weft show status"
      - alert: WeftKernelRefuses
        expr: increase(weft_kernel_refusals_total[10m]) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The kernel of {{ $labels.instance }} refuses routes; see the log"
      - alert: WeftFault
        expr: increase(weft_daemon_faults_total[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} survived a fault of its own; please report its log"
