"""The methods applied to a Survey. Lengths are millimetres and areas hectares until they are displayed."""
