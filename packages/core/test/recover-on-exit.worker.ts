import { threadId } from '@syncraft/core';

export const id = () => threadId;
export const exit = () => process.exit(3);
