"""The yardstick: stock RapidSMS with one handler. It runs in an interpreter that has RapidSMS."""
