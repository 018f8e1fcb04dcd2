# Holds campaign.yaml, its graphs, and the table.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: study
spec:
  accessModes: [ReadWriteOnce]
  resources: { requests: { storage: 20Gi } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: campaign
spec:
  # Set this to false once the volume is filled.
  suspend: true
  # A new pod resumes the campaign. Bad input would only fail again.
  backoffLimit: 20
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - { action: Ignore, onPodConditions: [{ type: DisruptionTarget, status: "True" }] }
      - { action: FailJob, onExitCodes: { operator: In, values: [2] } }
  template:
    metadata:
      labels: { app.kubernetes.io/name: interdict, app.kubernetes.io/component: coordinator }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: clique-interdiction
          args: [campaign, /data/campaign.yaml]
          env:
            - { name: INTERDICT_NATS, value: "nats://nats:4222" }
            - { name: INTERDICT_NATS_USER, value: coordinator }
            - name: INTERDICT_NATS_PASSWORD
              valueFrom: { secretKeyRef: { name: passwords, key: coordinator } }
            - { name: INTERDICT_METRICS, value: "0.0.0.0:9464" }
          ports: [{ name: metrics, containerPort: 9464 }]
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts: [{ name: study, mountPath: /data }]
      volumes:
        - { name: study, persistentVolumeClaim: { claimName: study } }
