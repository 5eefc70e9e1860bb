"""What every problem shares: scenarios, schedules, time budgets and solver plumbing."""
