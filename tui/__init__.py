"""The dashboard: shows what the harness runs and stores."""
