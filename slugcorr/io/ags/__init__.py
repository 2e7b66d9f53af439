"""AGS, the format in which ground investigations are exchanged."""
