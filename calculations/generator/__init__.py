"""Makes variants that are fit to teach, for any problem, from its declared inputs."""
