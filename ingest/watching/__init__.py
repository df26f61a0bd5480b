"""Looking after each site between messages: reminders to its operator, alerts to those who help."""
