apiVersion: apps/v1
kind: Deployment
metadata:
  name: branch
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: interdict, app.kubernetes.io/component: branch }
  template:
    metadata:
      labels: { app.kubernetes.io/name: interdict, app.kubernetes.io/component: branch }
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
        - name: branch
          image: clique-interdiction
          args: [branch, --workers, "1"]
          env:
            - { name: INTERDICT_NATS, value: "nats://nats:4222" }
            - { name: INTERDICT_NATS_USER, value: branch }
            - name: INTERDICT_NATS_PASSWORD
              valueFrom: { secretKeyRef: { name: passwords, key: branch } }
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
  name: branch
spec:
  scaleTargetRef: { name: branch }
  # No subtree waits while no branch node is alive, so one must stay. It also makes the stream that KEDA reads.
  minReplicaCount: 1
  maxReplicaCount: 32
  pollingInterval: 5
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.interdict.svc.cluster.local:8222
        account: INTERDICT
        stream: interdict-v3-tasks
        consumer: branch
        # The lag counts waiting and taken tasks. Keep this equal to --workers.
        lagThreshold: "1"
