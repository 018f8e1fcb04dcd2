# interdict campaign examples/campaign.yaml --output harbour
timeLimit: 1m
budgets: [1, 3, 20%]
graphs:
  - path: harbour.csv
    name: Harbour
