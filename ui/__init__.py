"""The app: a folder per page, over what the pages share."""
