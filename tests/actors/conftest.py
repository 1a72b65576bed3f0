from lab import own_folders

__all__ = ["own_folders"]
