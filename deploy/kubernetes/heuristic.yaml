apiVersion: apps/v1
kind: Deployment
metadata:
  name: heuristic
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: interdict, app.kubernetes.io/component: heuristic }
  template:
    metadata:
      labels: { app.kubernetes.io/name: interdict, app.kubernetes.io/component: heuristic }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: heuristic
          image: clique-interdiction
          args: [heuristic, --workers, "1"]
          env:
            - { name: INTERDICT_NATS, value: "nats://nats:4222" }
            - { name: INTERDICT_NATS_USER, value: heuristic }
            - name: INTERDICT_NATS_PASSWORD
              valueFrom: { secretKeyRef: { name: passwords, key: heuristic } }
            - { name: INTERDICT_METRICS, value: "0.0.0.0:9464" }
          ports: [{ name: metrics, containerPort: 9464 }]
          readinessProbe: { httpGet: { path: /healthz, port: metrics } }
          livenessProbe: { httpGet: { path: /livez, port: metrics }, timeoutSeconds: 10, failureThreshold: 6 }
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: heuristic
spec:
  scaleTargetRef: { name: heuristic }
  # With none alive, a run leaves one task waiting, which starts the first.
  minReplicaCount: 0
  maxReplicaCount: 4
  pollingInterval: 5
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.interdict.svc.cluster.local:8222
        account: INTERDICT
        stream: interdict-v3-tasks
        consumer: heuristic
        # The lag counts waiting and taken tasks. Keep this equal to --workers.
        lagThreshold: "1"
