"""Where long bars are lapped."""
