"""What a careful analyst would check in a test, each as a statistic against a threshold."""
