# The host name or address of a time server.
type Timesync::Source = Pattern[/\A[a-z0-9][a-z0-9.:-]*\z/]
