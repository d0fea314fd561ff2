"""Starting without a terminal: the icon, the user's folders, and the server that an icon has started."""
